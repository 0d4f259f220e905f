"""A real SMTP server on loopback."""

import asyncio
import email
import ssl
import subprocess
import threading
from contextlib import contextmanager
from email import policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

USER, PASSWORD = "wardroster", "a mail password"


class Mailbox(list):
    """The letters that it took. `refusals` answers MAIL, RCPT or DATA, and DATA waits for `may_answer`."""

    def __init__(self):
        self.refusals = {}
        self.hangs_up_at_quit = False
        self.has_text = threading.Event()
        self.may_answer = threading.Event()
        self.may_answer.set()

    async def handle_MAIL(self, server, session, envelope, address, options):
        if "MAIL" not in self.refusals:
            envelope.mail_from = address
        return self.refusals.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        if "RCPT" not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" not in self.refusals:
            self.append(email.message_from_bytes(envelope.content, policy=policy.default))
        self.has_text.set()
        await asyncio.to_thread(self.may_answer.wait, 60)
        return self.refusals.get("DATA", "250 OK")

    async def handle_QUIT(self, server, session, envelope):
        if self.hangs_up_at_quit:
            server.transport.abort()
        return "221 Bye"


def make_certificate(folder):
    """One file with a key and a certificate for 127.0.0.1, which a client trusts if SSL_CERT_FILE names it."""
    path = folder / "loopback.pem"
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "-"]
    name = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
    path.write_bytes(subprocess.run(["openssl", "req", "-x509", *key, *name], capture_output=True, check=True).stdout)
    return path


def _sign_in(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (USER.encode(), PASSWORD.encode()), handled=False)


@contextmanager
def mail_server(port, scheme="smtp", certificate=None):
    """With `smtp+tls` or `smtp+ssl`, it checks a sign-in too."""
    options = {}
    if scheme != "smtp":
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        context.load_cert_chain(certificate)
        options = {"authenticator": _sign_in}
        if scheme == "smtp+tls":
            options |= {"tls_context": context, "require_starttls": True, "auth_required": True}
        else:
            options |= {"ssl_context": context, "auth_require_tls": False}  # it counts only STARTTLS as TLS

    mailbox = Mailbox()
    controller = Controller(mailbox, hostname="127.0.0.1", port=port, ready_timeout=30, **options)
    controller.start()
    try:
        yield mailbox
    finally:
        mailbox.may_answer.set()
        controller.stop()
