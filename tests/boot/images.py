"""Makes what the guest boots from, out of Debian's packages, and keeps it for the next run."""
import contextlib
import hashlib
import os
import pathlib
import platform
import re
import shutil
import subprocess
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
CACHE = pathlib.Path(os.environ.get("XDG_CACHE_HOME") or pathlib.Path.home() / ".cache", "lcdmux")
RELEASE = "cddf6da"
ROOT_SIZE = "1G"
DISK_MODULES = ("virtio_pci", "virtio_blk", "crc32c_generic", "ext4")
OTHER_MODULES = ("i2c_dev", "uinput", "evdev", "dummy", "usbserial", "cdc_acm")


def run(*command, **options):
    """Returns the output, which is shown only if the command fails."""
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    result = subprocess.run([str(word) for word in command], capture_output=True,
                            env={**os.environ, "PATH": path}, **options)
    if result.returncode:
        raise SystemExit(f"{command[0]} failed:\n{(result.stdout + result.stderr).decode()}")
    return result.stdout


def listed_in(name):
    lines = (HERE / name).read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def cached(name, inputs, make):
    """The folder that make(folder) fills. It is made again only when the inputs change."""
    result = CACHE / f"boot-{name}-{hashlib.sha256(repr(inputs).encode()).hexdigest()[:12]}"
    if not result.exists():
        print(f"Making {result}, once", flush=True)
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch, contextlib.chdir(scratch):
            pathlib.Path("result").mkdir()
            make(pathlib.Path(scratch, "result"))
            os.rename("result", result)  # An interrupted run leaves nothing under this name.
    return result


def debian_codename():
    return platform.freedesktop_os_release()["VERSION_CODENAME"]


def root_disk():
    """A minimal system of the host's release, so that packages built here fit it."""
    codename = debian_codename()
    packages = listed_in("guest-packages")

    def make(folder):
        run("mmdebstrap", "--variant=apt", "--include=" + ",".join(packages),
            '--customize-hook=chroot "$1" systemctl disable lcdproc', codename, "root.ext2")
        os.rename("root.ext2", folder / "disk")
        run("resize2fs", "-f", folder / "disk", ROOT_SIZE)

    return cached("root", (codename, packages), make) / "disk"


def kernel_version():
    """That of the installed headers, as in 6.1.0-18-amd64."""
    depends = run("dpkg-query", "-W", "-f", "${Depends}", "linux-headers-amd64").decode()
    return depends.split()[0].removeprefix("linux-headers-")


def kernel():
    """A folder with `vmlinuz`, and under `root` the few modules that the guest needs."""
    version = kernel_version()

    def make(folder):
        run("apt-get", "download", f"linux-image-{version}")
        run("dpkg-deb", "-x", next(pathlib.Path().glob("*.deb")), "all")
        if not os.path.exists("all/lib"):
            os.symlink("usr/lib", "all/lib")
        run("depmod", "-b", "all", version)
        shutil.copy(f"all/boot/vmlinuz-{version}", folder / "vmlinuz")
        needed = run("modprobe", "-d", os.path.abspath("all"), "-S", version, "--show-depends",
                     "-a", *DISK_MODULES, *OTHER_MODULES).decode().splitlines()
        modules = folder / "root/lib/modules" / version
        modules.mkdir(parents=True)
        for path in {line.split()[1] for line in needed if line.startswith("insmod")}:
            shutil.copy(path, modules)
        for path in pathlib.Path("all/lib/modules", version).glob("modules.builtin*"):
            shutil.copy(path, modules)
        run("depmod", "-b", folder / "root", version)

    return cached("kernel", (version, DISK_MODULES, OTHER_MODULES), make)


def board_module():
    sources = sorted((HERE / "module").iterdir())

    def make(folder):
        shutil.copytree(HERE / "module", "module")
        run("make", "-C", f"/usr/src/linux-headers-{kernel_version()}",
            f"M={os.path.abspath('module')}", "modules")
        run("strip", "--strip-debug", "-o", folder / "board.ko", "module/board.ko")

    inputs = kernel_version(), [path.read_bytes() for path in sources]
    return cached("module", inputs, make) / "board.ko"


def released_package():
    def make(folder):
        os.mkdir("source")
        run("tar", "-xC", "source", input=run("git", "-C", HERE.parents[1], "archive", RELEASE))
        run("cmake", "-S", "source", "-B", "build", "-G", "Ninja", "-DBUILD_TESTING=OFF")
        run("cmake", "--build", "build", "--target", "package")
        shutil.move(next(pathlib.Path("build").glob("*.deb")), folder / "released.deb")

    return cached("release", (RELEASE, debian_codename()), make) / "released.deb"


def copy_with_libraries(program, root):
    """The program goes to /bin, and its libraries to where they are on the host."""
    (root / "bin").mkdir(parents=True)
    shutil.copy(program, root / "bin")
    listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
    for library in re.findall(r"(?:=> |\t)/(.+) \(0x", listing):
        (root / library).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy("/" + library, root / library)


def add_test_files(root, build, scratch):
    """/opt/packages gets lcdmux.deb, lcdmux-mqtt.deb and released.deb; /opt/unpacked the first."""
    packages, programs, units = (root / name for name in
                                 ("opt/packages", "usr/local/bin", "etc/systemd/system"))
    for folder in (packages, programs, units / "multi-user.target.wants",
                   root / "etc/modules-load.d"):
        folder.mkdir(parents=True)
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", scratch / "cpack")
    for package in (scratch / "cpack").glob("*.deb"):
        shutil.copy(package, packages / (package.name.split("_")[0] + ".deb"))
    shutil.copy(released_package(), packages)
    run("dpkg-deb", "-x", packages / "lcdmux.deb", root / "opt/unpacked")
    run("cc", "-o", programs / "keyboard", HERE / "keyboard.c")
    shutil.copy(HERE / "agent", programs)
    shutil.copy(HERE / "agent.service", units)
    (units / "multi-user.target.wants/agent.service").symlink_to("../agent.service")
    (root / "etc/modules-load.d/test.conf").write_text("board\nuinput\nevdev\n")


def initramfs(build, scratch):
    """It holds all that changes from run to run, so that the root disk can be kept."""
    root = scratch / "initramfs"
    copy_with_libraries(shutil.which("busybox"), root)
    shutil.copy(HERE / "init", root)
    shutil.copytree(kernel() / "root", root, dirs_exist_ok=True)
    shutil.copy(board_module(), root / "lib/modules" / kernel_version())
    run("depmod", "-b", root, kernel_version())
    add_test_files(root / "additions", build, scratch)
    names = "".join(f"{path.relative_to(root)}\n" for path in sorted(root.rglob("*")))
    archive = scratch / "initramfs.cpio"
    archive.write_bytes(run("busybox", "cpio", "-o", "-H", "newc", "-R", "0:0", cwd=root,
                            input=names.encode()))
    return archive
