"""100 emulated panels on one broker, beside 100 bare subscribers."""
import contextlib
import os
import pathlib
import select
import statistics
import subprocess
import time

from harness import PATIENCE, Client, Daemon, free_port, until
from measuring import Result, private_kib
from mqtt_harness import BRIDGE, Broker, MqttClient, publication, start_bridge

PANEL_COUNT = 100
ROUND_COUNT = 15
# Longer than a bridge takes to publish the new text, so that each round starts on an idle machine.
PAUSE_SECONDS = 0.6


def fan_out_ms(publisher, topic, text, files):
    """The time from one publication until its text has been read from every file. The observer
    shares the processors with what it times, so it does no more for each than read it."""
    packet, expected = publication(topic, text), text.encode()
    awaited = {file.fileno(): b"" for file in files}
    with select.epoll() as poller:
        for descriptor in awaited:
            poller.register(descriptor, select.EPOLLIN)
        start = time.perf_counter()
        publisher.socket.sendall(packet)
        while awaited:
            if not (ready := poller.poll(PATIENCE)):
                raise AssertionError(f"{len(awaited)} did not get {text!r}")
            for descriptor, _ in ready:
                if not (piece := os.read(descriptor, 4096)):
                    raise EOFError("a panel or a subscriber has gone")
                if descriptor in awaited:
                    awaited[descriptor] += piece
                    if expected in awaited[descriptor]:
                        del awaited[descriptor]
        return (time.perf_counter() - start) * 1e3


def start_panel(stack, broker, name):
    """Returns its two processes, and a socket on which the daemon sends each new frame. That is a
    Unix socket, so that looking costs about as little as it does with a subscriber's pipe."""
    port, path = free_port(), broker.folder / name
    daemon = Daemon(port=port, server={"listen": [f"127.0.0.1:{port}", path]},
                    display={"size": "20x4"})
    stack.callback(daemon.stop)
    bridge = start_bridge(broker.address, port, name)
    stack.callback(bridge.stop)
    watcher = Client(path)
    stack.callback(watcher.close)
    watcher.do("watch")
    return daemon.process, bridge.process, watcher.socket


def start_subscriber(stack, broker):
    """Returns once it has subscribed."""
    process = stack.enter_context(subprocess.Popen(
        ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(broker.port), "-t", "bare"],
        stdout=subprocess.PIPE, env=broker.environment))
    stack.callback(process.kill)
    if process.stdout.readline() != b"subscribed\n":
        raise AssertionError("mosquitto_sub did not start")
    return process


def processor_us(processes):
    """The mean of the time for which each has run."""
    return statistics.mean(
        sum(int(path.read_text().split()[0]) / 1e3
            for path in pathlib.Path(f"/proc/{process.pid}/task").glob("*/schedstat"))
        for process in processes)


def summary(times_ms):
    return f"{statistics.median(times_ms):.1f} ms ({min(times_ms):.1f} to {max(times_ms):.1f})"


def measure():
    if not BRIDGE.exists():
        yield Result("lcdmux-mqtt", "not built", "install libmosquitto-dev, libjson-c-dev", False)
        return
    with contextlib.ExitStack() as stack:
        broker = stack.enter_context(contextlib.closing(Broker()))
        broker.start()
        mqtt = MqttClient(broker.port, "lcdmux/+/available")
        stack.callback(mqtt.close)
        mqtt.publish("bare", "subscribed", retain=True)
        names = [f"panel{number}" for number in range(PANEL_COUNT)]
        daemons, bridges, watchers = zip(*(start_panel(stack, broker, name) for name in names))
        subscribers = [start_subscriber(stack, broker) for _ in names]
        until(lambda: all(mqtt.payloads(f"lcdmux/{name}/available")[-1:] == ["online"]
                          for name in names), "every panel")

        # The two take turns, so that a change in the machine's load falls on both.
        panels_ms, bare_ms = [], []
        outputs = [subscriber.stdout for subscriber in subscribers]
        groups = {"mosquitto_sub": subscribers, "bridge": bridges, "daemon": daemons}
        before_us = {name: processor_us(group) for name, group in groups.items()}
        for number in range(ROUND_COUNT):
            time.sleep(PAUSE_SECONDS)
            panels_ms.append(fan_out_ms(mqtt, "lcdmux/all/row/1", f"Round {number}.", watchers))
            time.sleep(PAUSE_SECONDS)
            bare_ms.append(fan_out_ms(mqtt, "bare", f"Round {number}.", outputs))
        spent_us = {name: processor_us(group) - before_us[name] for name, group in groups.items()}
        ratio = statistics.median(panels_ms) / statistics.median(bare_ms)
        kib = max(private_kib(bridge.pid) for bridge in bridges)

    yield Result(f"one publish to {PANEL_COUNT} mosquitto_subs, median", summary(bare_ms))
    yield Result(f"one publish to {PANEL_COUNT} displays, median", summary(panels_ms))
    yield Result("displays against subscribers", f"{ratio:.1f} times", "at most 3", ratio <= 3)
    for name, us in spent_us.items():
        yield Result(f"processor time in a round, each {name}", f"{us / ROUND_COUNT:.0f} us")
    yield Result("private memory of a bridge, the largest", f"{kib} KiB", "at most 2048 KiB",
                 kib <= 2048)
