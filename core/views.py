from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from core import notices
from core.forms import NoticeSettingsForm
from core.users import signed_in


@require_safe
def notice_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    page = Paginator(notices.visible_to(user), 50).get_page(request.GET.get("page"))
    form = NoticeSettingsForm(initial={"daily_digest": notices.takes_digest(user)})
    return render(request, "core/notices.html", {"page": page, "form": form})


@require_POST
def choose_digest(request: HttpRequest) -> HttpResponse:
    form = NoticeSettingsForm(request.POST)
    if form.is_valid():
        notices.choose_digest(signed_in(request), wanted=form.cleaned_data["daily_digest"])
        messages.success(request, "Your choice of mail is saved.")
    return redirect("notices")


@require_POST
def mark_notices_read(request: HttpRequest) -> HttpResponse:
    notices.mark_read(signed_in(request))
    return redirect("notices")
