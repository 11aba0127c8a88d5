"""A virtual machine without a network, and a root shell in it."""

import os
import select
import shlex
import subprocess
import time

TIMEOUT = 300
END = b"\nend-of-command "

KERNEL_ARGUMENTS = [
    "root=/dev/vda rootfstype=ext4 rw console=ttyS0 panic=-1 quiet",
    "mitigations=off cryptomgr.notests no_timer_check",  # these suit an emulated processor
    "systemd.wants=test-shell.service systemd.mask=mosquitto.service systemd.mask=getty.target",
    "systemd.mask=timers.target",  # setting the date would start them all
    "modprobe.blacklist=i2c_piix4",  # it would take the first I2C bus's number
    "systemd.journald.forward_to_console=1",
]


class Machine:
    """Boots what is in `folder`, and forgets all changes to its disk. `payload` is /dev/vdb."""

    def __init__(self, folder, payload):
        self.console = folder / "console.log"
        self._received = b""
        arguments = [
            "qemu-system-x86_64",
            *("-accel", "tcg", "-m", "768", "-nodefaults", "-no-reboot"),
            *("-display", "none", "-nic", "none", "-serial", f"file:{self.console}"),
            *("-kernel", folder / "kernel", "-initrd", folder / "initrd"),
            *("-append", " ".join(KERNEL_ARGUMENTS)),
            *("-drive", f"file={folder / 'disk'},format=raw,if=virtio,snapshot=on"),
            *("-drive", f"file={payload},format=raw,if=virtio,readonly=on"),
            *("-device", "virtio-rng", "-device", "virtio-serial"),
            *("-chardev", "stdio,id=shell", "-device", "virtserialport,chardev=shell,name=shell"),
        ]
        self._qemu = subprocess.Popen(
            arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
        )

    def wait_for_boot(self):
        self._read_until(b"ready\n")

    def switch_off(self):
        self._qemu.kill()
        self._qemu.wait()

    def attempt(self, command):
        """Returns the exit status, and the output with the errors in it."""
        line = f"(set -e; eval {shlex.quote(command)}) </dev/null; echo '{END.decode()}'$?\n"
        self._qemu.stdin.write(line.encode())
        output = self._read_until(END)
        return int(self._read_until(b"\n")), output.strip()

    def run(self, command):
        """Returns the output of a command that must succeed."""
        __tracebackhide__ = True
        status, output = self.attempt(command)
        assert status == 0, f"`{command}` exited {status}:\n{output}"
        return output

    def write(self, path, text):
        folder = os.path.dirname(path)
        self.run(f"mkdir -p {folder}; printf %s {shlex.quote(text)} >{path}")

    def _read_until(self, end):
        deadline = time.monotonic() + TIMEOUT
        while end not in self._received:
            left = max(0, deadline - time.monotonic())
            readable = select.select([self._qemu.stdout], [], [], left)[0]
            data = self._qemu.stdout.read(65536) if readable else b""
            if not data:
                # A late answer would be taken for that of the next command.
                self.switch_off()
                raise ConnectionError(f"the machine does not answer; see {self.console}")
            self._received += data
        text, _, self._received = self._received.partition(end)
        return text.decode(errors="replace")
