from django.conf import settings
from django.test import Client


def visit_as(page, user, path):
    """Without the sign-in form, which is slow for a journey that changes hands so often."""
    client = Client()
    client.force_login(user)
    name = settings.SESSION_COOKIE_NAME
    cookie = {"name": name, "value": client.cookies[name].value, "url": settings.SITE_URL}
    page.context.add_cookies([cookie])
    page.goto(path)
