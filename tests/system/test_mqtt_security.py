"""Passwords, TLS and the daemon's token. Every certificate is made here, for this run."""
import pathlib
import shutil
import signal
import socket
import ssl
import tempfile
import unittest

from harness import PATIENCE, free_port, run
from mqtt_harness import (CONNACK, BridgeTest, mosquitto_environment, packet, plain_environment,
                          publication)


class Login(BridgeTest):
    def test_a_wrong_password_is_named_and_a_corrected_one_needs_no_restart(self):
        folder, port = self.scratch(), free_port()
        run("mosquitto_passwd", "-b", "-c", folder / "users", "panel", "two words#",
            env=mosquitto_environment(), check=True)
        self.start_broker(f"listener {port} 127.0.0.1\npassword_file {folder}/users")
        self.start_daemon()
        (folder / "password").write_text("two words\n")
        self.start_bridge("--user", "panel", "--password-file", folder / "password",
                          broker=f"127.0.0.1:{port}")
        self.await_log("it refused the login")
        self.assertEqual(self.heard("available"), [])
        (folder / "password").write_bytes(b"\xef\xbb\xbftwo words#\r\n")
        self.await_last("available", "online")
        self.assertNotIn("two words", self.bridge.errors())

    def test_the_daemon_s_token_is_given_on_every_connection_and_can_change(self):
        token = self.scratch() / "token"
        token.write_text("first\n")
        self.start_all("--token-file", token, server={"token_file": token})
        self.send("row/1", "Row")
        self.send("commands", "line 2 Commands")
        self.await_last("text", "Row\nCommands")
        token.write_text("second\n")
        self.daemon.process.send_signal(signal.SIGHUP)
        self.await_log("trying again")
        self.send("row/1", "Again", retain=True)
        self.await_last("text", "Again\nCommands")

    def test_without_the_token_the_panel_is_offline(self):
        token = self.scratch() / "token"
        token.write_text("secret\n")
        self.start_broker()
        self.start_daemon(server={"token_file": token})
        self.start_bridge()
        self.await_last("available", "offline")
        self.assertRegex(self.bridge.errors(), "daemon: .*(token|auth)")


@unittest.skipUnless(shutil.which("openssl"), "openssl is not installed")
class Tls(BridgeTest):
    @classmethod
    def setUpClass(cls):
        temporary = tempfile.TemporaryDirectory()
        cls.addClassCleanup(temporary.cleanup)
        cls.folder = pathlib.Path(temporary.name)
        cls.make("ca")
        cls.make("other-ca")
        cls.make("broker", "ca", "IP:127.0.0.1")
        cls.make("misnamed", "ca", "DNS:elsewhere.example")
        cls.make("stranger", "other-ca", "IP:127.0.0.1")
        cls.make("client", "ca", "DNS:hall.example")

    @classmethod
    def make(cls, name, issuer=None, subject=None):
        signing = ["-CA", f"{issuer}.pem", "-CAkey", f"{issuer}.key", "-addext",
                   f"subjectAltName={subject}", "-addext", "basicConstraints=CA:FALSE"]
        run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
            "-nodes", "-days", 2, "-subj", f"/CN={name}", "-keyout", f"{name}.key",
            "-out", f"{name}.pem", *(signing if issuer else []), cwd=cls.folder, check=True)

    def start_tls(self, certificate, *flags, settings="", **popen):
        port = free_port()
        self.start_broker(
            f"listener {port} 127.0.0.1\nallow_anonymous true\ncafile {self.folder}/ca.pem\n"
            f"certfile {self.folder}/{certificate}.pem\nkeyfile {self.folder}/{certificate}.key\n"
            + settings)
        self.start_daemon()
        self.start_bridge(*flags, broker=f"127.0.0.1:{port}", cwd=self.folder, **popen)

    def assert_works(self):
        self.await_last("available", "online")
        self.send("row/1", "Secret")
        self.await_rows("Secret", "")

    def assert_refused(self, cause):
        self.await_log("broker: ")
        self.assertRegex(self.bridge.errors(), f"broker: .*({cause})")
        self.assertEqual(self.heard("available"), [])

    def test_a_broker_with_the_right_certificate_is_used(self):
        self.start_tls("broker", "--ca-file", "ca.pem")
        self.assert_works()

    def test_the_system_s_authorities_are_the_default(self):
        self.start_tls("broker", "--tls", "--cert-file", "client.pem", "--key-file", "client.key",
                       settings="require_certificate true",
                       env={**plain_environment(), "SSL_CERT_FILE": str(self.folder / "ca.pem")})
        self.assert_works()

    def test_an_authority_that_the_system_does_not_know_is_refused(self):
        self.start_tls("broker", "--tls")
        self.assert_refused("not trusted")

    def test_a_certificate_from_another_authority_is_refused(self):
        self.start_tls("stranger", "--ca-file", "ca.pem")
        self.assert_refused("not trusted")

    def test_a_certificate_for_another_host_is_refused(self):
        self.start_tls("misnamed", "--ca-file", "ca.pem")
        self.assert_refused("for another host")

    def test_a_client_certificate_is_shown(self):
        self.start_tls("broker", "--ca-file", "ca.pem", "--cert-file", "client.pem",
                       "--key-file", "client.key", settings="require_certificate true")
        self.assert_works()

    def test_a_missing_client_certificate_is_named(self):
        self.start_tls("broker", "--ca-file", "ca.pem", settings="require_certificate true")
        self.assert_refused("certificate")

    def test_a_key_that_does_not_fit_is_named(self):
        self.start_tls("broker", "--ca-file", "ca.pem", "--cert-file", "client.pem",
                       "--key-file", "stranger.key")
        self.assert_refused("stranger.key")

    def test_plain_mqtt_to_a_tls_port_is_named(self):
        self.start_tls("broker")
        self.assert_refused("need TLS")

    def test_tls_never_falls_back_to_plain_mqtt(self):
        self.start_broker()
        self.start_daemon()
        self.start_bridge("--ca-file", self.folder / "ca.pem")
        self.assert_refused("take TLS")

    def test_every_packet_of_a_tls_record_is_read(self):
        """Mosquitto sends each packet in a record of its own, so a stand-in plays other brokers.
        The maps and the errors make the bridge send a lot while it reads the record."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.folder / "broker.pem", self.folder / "broker.key")
        self.start_daemon()
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(PATIENCE)
            self.start_bridge("--ca-file", self.folder / "ca.pem",
                              *(f"--map=v{n}=t{n}" for n in range(256)),
                              broker=f"127.0.0.1:{server.getsockname()[1]}")
            with context.wrap_socket(server.accept()[0], server_side=True) as connection:
                connection.recv(4096)
                connection.sendall(packet(CONNACK, b"\0\0")
                                   + 50 * publication("lcdmux/hall/light", "dim")
                                   + publication("lcdmux/hall/row/1", "Last"))
                self.await_rows("Last", "")
