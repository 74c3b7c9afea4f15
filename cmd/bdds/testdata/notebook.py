"""Drives the kernel with Jupyter's own clients: first the notebook that is named, then single messages."""
import sys

import nbclient
import nbformat
from jupyter_client.manager import start_new_kernel

notebook = nbformat.read(sys.argv[1], 4)
nbclient.NotebookClient(notebook, timeout=50).execute()
nbformat.validate(notebook)
outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
for wanted in "<svg", "<table>", "s UNSATISFIABLE", "verified", "nodes":
    assert wanted in str(outputs), wanted

manager, client = start_new_kernel(kernel_name="bdds")


def run(code, hook=lambda message: None):
    shown = []
    reply = client.execute_interactive(code, timeout=50, output_hook=lambda m: (shown.append(m["content"]), hook(m)))
    return reply["content"], shown


try:
    # A user's text stays text.
    reply, shown = run('var größe; clause größe\ntry { print "<img src=x>" }\ncompare { print "<b>" } { print 2 }')
    pages = "".join(content.get("data", {}).get("text/html", "") for content in shown)
    assert reply["status"] == "ok" and "&lt;img" in pages and "&lt;b&gt;" in pages and "<img" not in pages and "<b>" not in pages, pages

    code = 'print "😀" grö + 1'
    reply = client.complete(code, code.index(" +"), reply=True, timeout=50)["content"]
    assert reply["matches"] == ["größe"] and code[reply["cursor_start"]:reply["cursor_end"]] == "grö", reply
    reply = client.inspect("order sift", 8, reply=True, timeout=50)["content"]
    assert reply["found"] and reply["data"]["text/plain"].startswith("order sift"), reply
    client.is_complete("for k in 1..3 {")
    assert client.get_shell_msg(timeout=50)["content"]["status"] == "incomplete"

    # Both kinds of interrupt stop a command, which is then taken back.
    for interrupt in manager.interrupt_kernel, lambda: manager.signal_kernel(2):
        reply, _ = run('k = 1\nif true { k = 2; print "begun"; while true { } }', lambda m: m["msg_type"] == "stream" and interrupt())
        assert reply["status"] == "error" and "taken back" in reply["traceback"][-1], reply
        assert run("assert k == 1")[0]["status"] == "ok"

    # A message with a wrong signature is dropped, and so is one that comes again.
    session, shell = client.session, client.shell_channel.socket
    frames = session.serialize(session.msg("execute_request", {"code": "k = k + 1"}))
    for signature in b"0" * 64, b"", frames[1], frames[1]:
        shell.send_multipart([frames[0], signature, *frames[2:]])
    shell.send_multipart([b"no message"])
    assert run("assert k == 2")[0]["status"] == "ok"

    reply, _ = run("k = 3\nprint nothing\nk = 4")
    assert reply["evalue"].endswith(":2:7: unknown name `nothing`") and run("assert k == 3")[0]["status"] == "ok", reply
    assert client.hb_channel.is_beating()
    process = manager.provisioner.process
    client.shutdown(reply=True, timeout=50)
    assert process.wait(50) == 0
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
