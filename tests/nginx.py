"""A real nginx, which keeps all of its files in one folder."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest

from tests.served import wait_until

SETTINGS = """daemon off; master_process off; pid {folder}/pid; events {{}}
http {{
  access_log off;
  client_body_temp_path {folder}; proxy_temp_path {folder}; fastcgi_temp_path {folder};
  uwsgi_temp_path {folder}; scgi_temp_path {folder};
  {site}
}}"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@contextmanager
def nginx(site, folder):
    """Run it with `site` inside its `http` block."""
    if not (program := shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")):
        (pytest.fail if os.environ.get("REQUIRE_NGINX") else pytest.skip)("no nginx found")
    settings = folder / "nginx.conf"
    settings.write_text(SETTINGS.format(folder=folder, site=site))
    with subprocess.Popen([program, "-c", settings, "-e", "stderr"]) as process:
        try:
            wait_until(lambda: (folder / "pid").exists() or process.poll() is not None)
            assert process.poll() is None
            yield
        finally:
            process.terminate()
