"""The product's settings, pointed at services that belong to this one pytest process."""

from portal.services import postgres, sockets, valkey
from portal.settings import *  # noqa: F403
from portal.settings import env

# Only a name for now: the first test that needs a database creates it and starts the services.
RUN_DIR = sockets.unused_folder()
DATA_DIR = RUN_DIR / "data"
MEDIA_ROOT = DATA_DIR / "files"

DATABASES = {"default": env.db_url_config(postgres.url(RUN_DIR))}
REDIS_URL = valkey.url(RUN_DIR)
CELERY_BROKER_URL = REDIS_URL.replace("unix://", "redis+socket://")
# Apart from the broker, since clearing the cache empties its whole database.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": f"{REDIS_URL}?db=1",
    }
}

SECRET_KEY = "only-for-tests"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client lists all the static files before its first request.
WHITENOISE_AUTOREFRESH = True
