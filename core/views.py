from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from core import notices
from core.users import signed_in


@require_safe
def notice_list(request: HttpRequest) -> HttpResponse:
    page = Paginator(notices.visible_to(signed_in(request)), 50).get_page(request.GET.get("page"))
    return render(request, "core/notices.html", {"page": page})


@require_POST
def mark_notices_read(request: HttpRequest) -> HttpResponse:
    notices.mark_read(signed_in(request))
    return redirect("notices")
