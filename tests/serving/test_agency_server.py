"""The compose file, and its own commands run against real PostgreSQL, Redis and Caddy on loopback."""

import json
import os
import re
import secrets
import shutil
import subprocess

import pytest
import requests
import yaml

from tests.fixtures.installations import answers, free_port
from tests.fixtures.projects import PASSWORD
from tests.fixtures.services import program_path
from tests.fixtures.workers import ROOT, wait_until

pytestmark = pytest.mark.process

DOT_ENV = {
    "WEIRLOG_URL": "https://weirlog.example.org",
    "WEIRLOG_SECRET_KEY": secrets.token_urlsafe(50),
    "POSTGRES_PASSWORD": secrets.token_urlsafe(20),
}


def compose_config(folder, variables):
    """In a folder of its own, away from any real .env."""
    shutil.copy(ROOT / "docker-compose.yml", folder)
    command, environment = (
        [program_path("docker-compose"), "config"],
        {"PATH": os.environ["PATH"], **variables},
    )
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    config = compose_config(tmp_path_factory.mktemp("compose"), DOT_ENV)
    assert config.returncode == 0, config.stderr
    return yaml.safe_load(config.stdout)["services"]


def test_each_service_has_a_health_check_and_only_caddy_a_port(services):
    assert services.keys() == {"web", "worker", "postgres", "redis", "caddy"}
    assert all(service["healthcheck"]["test"] for service in services.values())
    assert [name for name, service in services.items() if "ports" in service] == ["caddy"]


@pytest.mark.parametrize("secret", ["WEIRLOG_SECRET_KEY", "POSTGRES_PASSWORD"])
def test_no_secret_has_a_default(tmp_path, secret):
    config = compose_config(tmp_path, {**DOT_ENV, secret: ""})
    assert config.returncode != 0
    assert "set it in .env" in config.stderr


def test_dot_env_sets_every_documented_setting(tmp_path):
    documented = re.findall(
        r"^\| `(WEIRLOG_\w+)`", (ROOT / "docs/server.md").read_text("utf-8"), re.MULTILINE
    )
    # The image puts the data folder on its volume.
    chosen = {name: f"my-{name}" for name in documented if name != "WEIRLOG_HOME"}
    (tmp_path / ".env").write_text("\n".join(map("=".join, (DOT_ENV | chosen).items())))
    services = yaml.safe_load(compose_config(tmp_path, {}).stdout)["services"]
    assert all(chosen.items() <= services[name]["environment"].items() for name in ("web", "worker"))


def test_djangos_deployment_check_is_clean(services, new_installation):
    server = new_installation(**{**services["web"]["environment"], "DATABASE_URL": "", "REDIS_URL": ""})
    checked = server.python("manage.py", "check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in checked.stdout


def start_caddy(server, port):
    """The project's Caddyfile, kept to loopback, to its own folder and out of the machine's trust store."""
    folder, caddy = server.home / "caddy", program_path("caddy")
    variables = {"WEIRLOG_WEB_HOST": "localhost", "WEIRLOG_WEB_PORT": str(server.port)}
    adapt = [caddy, "adapt", "--config", ROOT / "Caddyfile"]
    config = json.loads(subprocess.check_output(adapt, env={**server.environment, **variables}))
    config["admin"] = {"disabled": True, "config": {"persist": False}}
    config["apps"]["pki"] = {"certificate_authorities": {"local": {"install_trust": False}}}
    [site] = config["apps"]["http"]["servers"].values()
    site.update(
        listen=[f"127.0.0.1:{port}"], automatic_https={"disable_redirects": True}, protocols=["h1", "h2"]
    )
    (server.home / "caddy.json").write_text(json.dumps(config))
    places = {"XDG_DATA_HOME": str(server.home), "XDG_CONFIG_HOME": str(server.home)}
    running = server.launch(caddy, "run", "--config", server.home / "caddy.json", **places)
    running.printed("certificate obtained successfully")
    return str(folder / "pki/authorities/local/root.crt")


def submit(browser, url, **fields):
    browser.get(url).raise_for_status()
    fields["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
    return browser.post(url, fields, headers={"Referer": url})


@pytest.mark.faults
def test_the_services_commands_bring_up_an_empty_server(services, new_installation, own_postgres, own_redis):
    port = free_port()
    url = f"https://localhost:{port}"
    here = {"WEIRLOG_URL": url, "DATABASE_URL": own_postgres.new_database(), "REDIS_URL": own_redis.url}
    server = new_installation(**{**services["web"]["environment"], **here})

    def on_loopback(words):
        return [word.replace("0.0.0.0", "127.0.0.1").replace("8000", str(server.port)) for word in words]

    # Together, so that both find an empty database to migrate.
    web, worker = (server.start(*on_loopback(services[name]["command"][1:])) for name in ("web", "worker"))
    link = web.printed(rf"{url}/first-admin/\S+")
    assert answers(server.port)
    browser = requests.Session()
    browser.trust_env, browser.verify = False, start_caddy(server, port)

    account = {"username": "first", "password1": PASSWORD, "password2": PASSWORD}
    welcome = submit(browser, link, **account)
    assert welcome.url == f"{url}/projects/new/"
    assert "max-age=31536000" in welcome.headers["Strict-Transport-Security"]
    assert all(cookie.secure for cookie in browser.cookies)
    assert browser.get(link).status_code == 404
    made = submit(browser, welcome.url, name="Bear Creek", time_zone="America/Anchorage")
    assert submit(browser, made.url, kind="weir", year=2026, species="coho").url.endswith("/2026/setup/")

    worker.printed(r"Job \S+ \(refresh\) took")
    wait_until(lambda: browser.get(f"{url}/healthz?strict").ok)
    server.python(*on_loopback(services["web"]["healthcheck"]["test"][2:]))
    server.run(*services["worker"]["healthcheck"]["test"][2:])
    unproxied = browser.get(f"{server.url}/", allow_redirects=False)
    assert unproxied.headers["Location"] == f"{url}/"
    assert re.search(r"POST '/projects/new/' 302 in \d+ ms, by first from 127.0.0.1", web.output)
    assert web.output.count(link.split("/")[-2]) == 1

    for program in (web, worker):
        program.process.terminate()
        assert program.process.wait(60) == 0
