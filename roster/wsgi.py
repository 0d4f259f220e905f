import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roster.settings")
application = get_wsgi_application()
reverse("home")  # imports every view now, and not during each process's first request

# The judges that are kept hold millions of objects, and each full collection stalls a request to walk them all.
gc.freeze()
gc.set_threshold(5_000, 5, 100)
