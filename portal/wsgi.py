import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from core.frames import roomy
from portal import garbage

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
application = roomy(get_wsgi_application())
# Once, before the server forks, and not by each process while its first visitor waits.
import_module(settings.ROOT_URLCONF)
garbage.collect_between_requests()
