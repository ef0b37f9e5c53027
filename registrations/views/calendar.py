from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST, require_safe

from core import mail
from core.pages import PlainTableView
from core.users import signed_in
from markets.queries import rules_for
from registrations import deadlines, ical, tables
from registrations.models import CalendarFeed
from registrations.operations import feeds
from registrations.views.years import YearPage
from rulebook.schedule import Entry


class Calendar(YearPage, PlainTableView):
    template_name = "registrations/calendar.html"
    title = "Calendar"
    table_class = tables.MilestoneTable
    table_pagination = False

    def get_table_data(self) -> list[Entry]:
        return list(rules_for(self.year).dates.entries())

    def deadlines(self) -> list[deadlines.Deadline]:
        return deadlines.of_user(signed_in(self.request))[:15]

    def feed_address(self) -> str:
        feed = CalendarFeed.objects.filter(user=signed_in(self.request)).first()
        return mail.absolute(feed.get_absolute_url()) if feed else ""


@require_POST
def issue_feed(request: HttpRequest) -> HttpResponse:
    feeds.issue(signed_in(request))
    return redirect("calendar")


@login_not_required
@require_safe
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    user = get_object_or_404(CalendarFeed, secret=secret, user__is_active=True).user
    return HttpResponse(
        ical.feed(deadlines.of_user(user)), content_type="text/calendar; charset=utf-8"
    )
