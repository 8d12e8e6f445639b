"""Tests of the Jupyter kernel through Jupyter's own client. Usage: test_kernel.py DESC [unittest arguments]

The kernel is installed in a temporary folder, and listens on the loopback address.
"""
import json
import os
import pathlib
import socket
import subprocess
import sys
import tempfile
import time
import unittest

import jupyter_kernel_test
import nbformat
from jupyter_client.manager import KernelManager, start_new_kernel
from jupyter_client.session import Session

DESC = os.path.abspath(sys.argv.pop(1))
TUTORIAL = pathlib.Path(__file__).resolve().parents[2] / "docs" / "tutorial.ipynb"
WAIT = 120  # seconds, after which a test fails instead of hanging


def setUpModule():
    folder = unittest.enterModuleContext(tempfile.TemporaryDirectory())
    os.environ["JUPYTER_DATA_DIR"] = os.environ["JUPYTER_RUNTIME_DIR"] = folder
    os.chdir(folder)
    subprocess.run([DESC, "kernel", "install"], check=True, stdout=subprocess.DEVNULL)


class Protocol(jupyter_kernel_test.KernelTests):
    """Jupyter's tests, which also hold every message against the protocol's schema."""

    kernel_name = language_name = "desc"
    file_extension = ".desc"
    code_hello_world = 'print("hello, world")'
    completion_samples = [{"text": "isq", "matches": {"isqrt"}}, {"text": "nothing_starts_so", "matches": set()}]
    complete_code_samples = ["1", "fn f(n) {\n n\n}", "?rank", ""]
    incomplete_code_samples = ["[1,", "fn f(n) {", "1 +"]
    invalid_code_samples = ["1 +* 2", "a := 1"]
    code_generate_error = "1/0"
    code_execute_result = [{"code": "6*7", "result": "42"}, {"code": "x^2/2", "mime": "text/latex", "result": r"$\displaystyle \frac{1}{2} x^{2}$"}]
    code_display_data = [{"code": "plot(curve([-1, 0]))", "mime": "image/svg+xml"}]
    code_inspect_sample = "isqrt"


class Behaviour(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="desc", stderr=subprocess.DEVNULL)
        self.addCleanup(self.manager.shutdown_kernel, now=True)
        self.addCleanup(self.client.stop_channels)

    def outputs(self, request):
        """Yields the kind and the content of each message that a request causes."""
        while True:
            message = self.client.get_iopub_msg(timeout=WAIT)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request or kind == "execute_input":
                continue
            if kind != "status":
                yield kind, content
            elif content["execution_state"] == "idle":
                return

    def reply(self, request):
        while (message := self.client.get_shell_msg(timeout=WAIT))["parent_header"]["msg_id"] != request:
            pass
        return message["content"]

    def run_cell(self, code, **options):
        return list(self.outputs(self.client.execute(code, **options)))

    def value(self, code):
        [(kind, content)] = self.run_cell(code)
        self.assertEqual(kind, "execute_result", content)
        return content["data"]

    def test_tutorial(self):
        def shown(outputs):
            text = "".join(c["text"] if k == "stream" else c["data"]["text/plain"] if k == "execute_result" else c.get("evalue", "") for k, c in outputs)
            return text.rstrip("\n")

        notebook = nbformat.read(TUTORIAL, as_version=4)
        nbformat.validate(notebook)
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        self.assertGreater(len(cells), 10)
        for cell in cells:
            self.assertEqual(shown(self.run_cell(cell.source)), shown((o.output_type, o) for o in cell.outputs), cell.source)

    def test_strings_stay_text(self):
        for code in [r'"<b>$x$</b>"', r'[x, ["$\\href\{a}"]]', '{a: "<i>"}', "2^10000"]:
            self.assertEqual(list(self.value(code)), ["text/plain"], code)
        [(_, picture)] = self.run_cell('plot("E.svg", curve([0, 1]), title: "<script>")')
        self.assertIn("&lt;script&gt;", picture["data"]["image/svg+xml"])
        self.assertEqual(picture["data"]["image/svg+xml"], pathlib.Path("E.svg").read_text())

    def test_an_error_names_its_cell_and_place(self):
        self.run_cell("?isqrt")
        self.run_cell("\nfn f(n) {\n    1/n\n}")
        printed, (_, error) = self.run_cell("print(1); f(0)")
        self.assertEqual(printed, ("stream", {"name": "stdout", "text": "1\n"}))
        self.assertEqual(error["ename"], "value")
        self.assertEqual(error["traceback"][:3], ["<input 2>:3:6: value error: division by zero", "    1/n", "     ^"])
        self.assertIn("<input 3>:1:", error["traceback"][3])

    def test_interrupts_keep_the_variables(self):
        def by_message():
            self.client.control_channel.send(self.client.session.msg("interrupt_request", {}))

        self.manager.interrupt_kernel()  # with no cell running
        self.run_cell("kept = 5")
        for interrupt, work in [(self.manager.interrupt_kernel, "while true { }"), (by_message, "factor(next_prime(10^35) * next_prime(3*10^35))")]:
            outputs = self.outputs(self.client.execute(f'kept += 1; print("started"); {work}'))
            self.assertEqual(next(outputs)[1]["text"], "started\n")
            interrupt()
            self.assertEqual([content["ename"] for _, content in outputs], ["interrupt"])
        self.assertEqual(self.value("kept")["text/plain"], "7")

    def test_an_error_aborts_the_cells_that_wait(self):
        outputs = self.outputs(failing := self.client.execute('print("started"); while true { }'))
        waiting = self.client.execute("ran = true")
        next(outputs)
        self.manager.interrupt_kernel()
        self.assertEqual([self.reply(r)["status"] for r in (failing, waiting)], ["error", "aborted"])
        self.assertEqual(self.run_cell("ran")[0][1]["ename"], "name")

    def test_progress_is_shown_and_then_cleared(self):
        outputs = self.outputs(self.client.execute("rank(curve([0, 0, 1, 10^23 + 1057, 0]), effort: 12, search: false)"))
        kind, progress = next(outputs)
        self.assertEqual(kind, "display_data")
        self.assertIn("so far", progress["data"]["text/plain"])
        self.manager.interrupt_kernel()
        updates = [content for kind, content in outputs if kind == "update_display_data"]
        self.assertEqual((updates[-1]["data"], updates[-1]["transient"]), ({"text/plain": ""}, progress["transient"]))

    def test_completion_counts_characters(self):
        self.run_cell("E = curve([0, 1])")
        code = '"𝑥é"\nE.condu + 1'
        reply = self.reply(self.client.complete(code, len(code) - 4))
        self.assertEqual((reply["matches"], code[reply["cursor_start"] : reply["cursor_end"]]), (["conductor"], "condu"))

    def test_a_silent_cell_shows_nothing_and_much_printing_is_gathered(self):
        self.assertEqual(self.run_cell("print(1); 2", silent=True), [])
        outputs = self.run_cell("for i in 1..20000 { print(i) }")
        self.assertEqual("".join(content["text"] for _, content in outputs).split(), [str(i) for i in range(1, 20001)])
        self.assertLess(len(outputs), 2000)

    def test_a_long_value_is_cut_and_a_matrix_keeps_its_modulus(self):
        text = self.value("list(10^6..3*10^6)")["text/plain"]
        self.assertLess(len(text), (8 << 20) + 200)
        self.assertIn("passes 8 MB", text[-200:])
        self.assertIn("mod 3", self.value("matrix([[1, 2]], 3)")["text/latex"])

    def test_idle_broken_and_stalled_clients_harm_no_other(self):
        greeting = b"\xff" + bytes(8) + b"\x7f\x03\x00NULL".ljust(55, b"\0")
        subscriber = greeting + b"\x04\x19\x05READY\x0bSocket-Type\0\0\0\x03SUB" + b"\x00\x01\x01"
        info = self.manager.get_connection_info()
        for port, sent in [("shell_port", b""), ("iopub_port", b""), ("shell_port", greeting + b"\x04\x01\xff"), ("iopub_port", subscriber)]:
            connection = socket.create_connection((info["ip"], info[port]))
            self.addCleanup(connection.close)
            connection.sendall(sent)
        self.client = self.manager.client()
        self.client.start_channels()
        self.addCleanup(self.client.stop_channels)
        self.client.wait_for_ready(timeout=WAIT)
        for _ in range(3):  # more than the buffers of the stalled client hold
            self.assertGreater(len(self.value("list(10^6..16*10^5)")["text/plain"]), 5 * 10**6)

    def test_a_message_with_the_wrong_key_is_ignored(self):
        self.run_cell("n = 1")
        Session(key=b"not the key").send(self.client.shell_channel.socket, "execute_request", {"code": "n = 2", "silent": False})
        self.assertEqual(self.value("n")["text/plain"], "1")

    @unittest.skipUnless(os.path.exists("/proc/net/tcp"), "needs Linux")
    def test_it_listens_only_where_the_connection_file_says(self):
        process = pathlib.Path("/proc", str(self.manager.provisioner.pid))
        sockets = {os.readlink(link) for link in (process / "fd").iterdir()}
        rows = [line.split() for table in process.glob("net/tcp*") for line in table.read_text().splitlines()[1:]]
        listening = {row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in sockets}
        given = json.loads(pathlib.Path(self.manager.connection_file).read_text())
        self.assertEqual(listening, {f"0100007F:{port:04X}" for name, port in given.items() if name.endswith("_port")})

    def test_heartbeat_restart_and_shutdown(self):
        heart = self.manager.connect_hb()
        self.addCleanup(heart.close)
        heart.send(b"ping")
        self.assertTrue(heart.poll(WAIT * 1000) and heart.recv() == b"ping")
        self.run_cell("n = 1")
        self.manager.restart_kernel()
        self.client.wait_for_ready(timeout=WAIT)
        self.assertEqual(self.run_cell("n")[0][1]["ename"], "name")
        self.client.execute("while true { }")
        self.client.shutdown()
        self.assertEqual(self.manager.provisioner.process.wait(WAIT), 0)


class Installation(unittest.TestCase):
    def test_flags_given_to_install_hold_for_each_cell_over_ipc(self):
        subprocess.run([DESC, "kernel", "install", "--timeout", "100ms"], check=True, stdout=subprocess.DEVNULL)
        self.addCleanup(subprocess.run, [DESC, "kernel", "install"], check=True, stdout=subprocess.DEVNULL)
        manager = KernelManager(kernel_name="desc", transport="ipc")
        manager.start_kernel()
        self.addCleanup(manager.shutdown_kernel, now=True)
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.wait_for_ready(timeout=WAIT)
        time.sleep(0.2)  # longer than the timeout, which must not end the kernel
        self.assertEqual(client.execute("while true { }", reply=True, timeout=WAIT)["content"]["ename"], "timeout")


if __name__ == "__main__":
    unittest.main()
