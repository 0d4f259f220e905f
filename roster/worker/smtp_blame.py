"""Whether a mail server's refusal is of one letter, for good, or of the site, whose admin can mend it.

The code alone does not tell: a server may refuse a sender or a relay only once it has heard the recipient, or the text.
"""

import re

ADDRESS = re.compile(r"\S+@\S+|https?://\S+")  # which can spell any word

# The dotted codes are those of RFC 3463.
OF_SENDER = re.compile(r"sender|send ?as|from (address|header)|mail from|submission|\b5\.1\.[78]\b", re.I)
OF_SITE = re.compile(
    r"relay|rcpthosts|\b(un)?auth|starttls|client host|\b(helo|ehlo|spf|dkim|dmarc)\b|(block|black) ?list|spamhaus"
    r"|(not |un)verified|(sending|rate) (limit|quota)",
    re.I,
)
OF_POLICY = re.compile(r"\b5\.7\.\d|denied|blocked", re.I)
OF_MAILBOX = re.compile(
    r"\b5\.(1\.([12346]|10)|2\.[123])\b|(no such|unknown|invalid) (user|mailbox|recipient)|user unknown", re.I
)
POSTFIX_NO_SUCH_SENDER = re.compile(r"^5\.1\.0 (?!.*recipient).*user unknown", re.I)
MICROSOFT_NO_SUCH_MAILBOX = re.compile(r"5\.4\.1 recipient address rejected", re.I)
OF_CONVERSATION = {500, 502, 503, 504, 521, 530, 534, 535, 538}  # a command or a sign-in was wrong, or missing


def is_recipient_refused(code: int, answer: str) -> bool:
    """By the answer to RCPT."""
    words = ADDRESS.sub("", answer)
    if not _may_be_the_letters(code, words):
        return False
    if POSTFIX_NO_SUCH_SENDER.search(words):
        return False
    if OF_MAILBOX.search(words) or MICROSOFT_NO_SUCH_MAILBOX.search(words):
        return True
    return not OF_SITE.search(words) and not OF_POLICY.search(words)


def is_text_refused(code: int, answer: str) -> bool:
    """By the answer to DATA."""
    words = ADDRESS.sub("", answer)
    return _may_be_the_letters(code, words) and not OF_SITE.search(words)


def _may_be_the_letters(code: int, words: str) -> bool:
    return code >= 500 and code not in OF_CONVERSATION and not OF_SENDER.search(words)
