from playwright.sync_api import expect

from accounts import mail
from accounts.outbox.settings import SMTP_BACKEND
from tests.accounts.outbox.server import MailServer
from tests.browser.test_accounts import assert_presentable


def test_an_admin_finds_failed_mail_and_sends_it_again(visit, lab_admin, owner, engineer, settings):
    with MailServer() as server:
        settings.EMAIL_BACKEND, settings.EMAIL_HOST, settings.EMAIL_PORT = SMTP_BACKEND, "127.0.0.1", server.port
        server.replies["RCPT"] = "451 4.7.1 Greylisted, please try again in five minutes"
        mail.notify([engineer], "To review: RFE-2026-0002 revision 1", "Your turn.", "/")
        server.replies["RCPT"] = "550 5.1.1 The account that you tried to reach does not exist"
        mail.notify([owner], "Withdrawn: RFE-2026-0001 revision 1", "It must no longer be used.", "/")
        server.replies.clear()

        page = visit(lab_admin, "/lab/")
        page.get_by_role("link", name="Mail", exact=True).click()
        failed = page.get_by_role("row").filter(has_text="does not exist")
        assert_presentable(page)
        failed.get_by_role("button", name="Send again").click()
        expect(page.get_by_role("status")).to_contain_text("The mail server has taken “Withdrawn")
        expect(failed).to_have_count(0)
        page.get_by_role("button", name="Send a test mail").click()
        expect(page.get_by_role("status")).to_contain_text("has taken “Test mail")

    assert [message["To"] for message in server.accepted] == [owner.email, lab_admin.email]
    assert_presentable(visit(lab_admin, "/lab/mail/?show=sent"))
