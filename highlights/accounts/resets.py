"""Password resets without mail: someone who knows the person hands over a link."""

from django.contrib.auth.tokens import default_token_generator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from highlights.accounts.models import User
from highlights.pages import full_url


def reset_link_page(request: HttpRequest, person: User, back: str) -> HttpResponse:
    """Show a link that dies when it is used, when its user signs in, or after three days."""
    who = urlsafe_base64_encode(str(person.pk).encode())
    path = reverse("accounts:reset", args=[who, default_token_generator.make_token(person)])
    context = {"person": person, "link": full_url(request, path), "back": back}
    return render(request, "accounts/reset_link.html", context)
