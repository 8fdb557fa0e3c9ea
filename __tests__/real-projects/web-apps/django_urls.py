from django.contrib.auth.models import Group
from django.http import HttpResponse
from django.urls import path


def front_page(request):
    Group.objects.create(name=str(Group.objects.count()))
    return HttpResponse(f"{Group.objects.count()} visits")  # FRONT PAGE


urlpatterns = [path("", front_page)]
