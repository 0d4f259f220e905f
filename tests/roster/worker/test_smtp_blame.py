import pytest

from roster.worker.smtp_blame import is_recipient_refused, is_text_refused

OF_THE_RECIPIENT = [
    "550 No such user",
    "550 Requested action not taken: mailbox unavailable",
    "550 5.1.0 Address rejected",
    "550 5.1.1 <sender@example.org>: Recipient address rejected: User unknown in relay recipient table",
    "550 5.4.1 Recipient address rejected: Access denied",
    "550 5.7.1 Unknown recipient",
    "552 5.2.2 Mailbox full",
    "501 5.1.3 Bad recipient address syntax",
]
NOT_OF_THE_RECIPIENT = [
    "450 4.1.1 <ana@example.org>: Recipient address rejected: User unknown",
    "550 5.1.0 <roster@example.org>: Sender address rejected: User unknown in virtual mailbox table",
    "550 5.1.0 User unknown",
    "553 5.1.8 Domain does not exist",
    "550 Sender verify failed",
    "550 relay not permitted",
    "550 5.4.1 Relay Access Denied",
    "553 That domain is not in my list of allowed rcpthosts",
    "554 5.7.1 <ana@example.org>: Recipient address rejected: Access denied",
    "554 Client host rejected: cannot find your hostname",
    "550 Authentication required",
    "503 Bad sequence of commands",
]
OF_THE_TEXT = ["552 5.3.4 Message too big", "554 5.7.1 Rejected as spam", "550 5.1.1 User unknown"]
NOT_OF_THE_TEXT = [
    "451 4.3.0 Try again later",
    "554 5.2.252 SendAsDenied",
    "550 5.7.60 Client does not have permissions to send as this sender",
    "554 Message rejected: Email address is not verified",
    "550 5.7.26 Unauthenticated email is not accepted due to the domain's DMARC policy",
    "550 5.4.5 Daily user sending limit exceeded",
]


@pytest.mark.parametrize(
    ("is_refused", "final", "not_final"),
    [(is_recipient_refused, OF_THE_RECIPIENT, NOT_OF_THE_RECIPIENT), (is_text_refused, OF_THE_TEXT, NOT_OF_THE_TEXT)],
)
def test_only_a_lasting_refusal_of_one_letter_is_final(is_refused, final, not_final):
    assert [reply for reply in final + not_final if is_refused(int(reply[:3]), reply[4:])] == final
