from django.contrib.auth.views import LogoutView
from django.urls import path

from weirlog.accounts import own_account
from weirlog.accounts.sign_in import SignIn

urlpatterns = [
    path("", own_account.account, name="account"),
    path("tokens/", own_account.tokens, name="tokens"),
    path("sign-in/", SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
]
