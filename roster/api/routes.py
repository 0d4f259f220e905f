"""The API's addresses, and its description."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import path
from django.views.decorators.http import require_GET
from ninja import NinjaAPI
from ninja.responses import NinjaJSONEncoder

from roster.api.endpoints import duties, hours, leave, people, searches, units
from roster.api.errors import Fault
from roster.api.serving import DESCRIPTION_ROUTE

ROOT = "/api/v1/"


class Api(NinjaAPI):
    def set_default_exception_handlers(self) -> None:
        """It has none, so that every error leaves the transaction and gets the one shape."""

    def get_operation_url_name(self, operation: Any, router: Any) -> str:
        return f"api-{operation.view_func.__name__.replace('_', '-')}"

    def get_openapi_operation_id(self, operation: Any) -> str:
        return operation.view_func.__name__


api = Api(
    title="Wardroster",
    version="1",
    description="A token can do what its account can do on the pages. Later versions may add keys to any answer.",
    openapi_url=None,
    docs_url=None,
)
for subject in (units, people, duties, leave, hours, searches):
    api.add_router("", subject.router, tags=[subject.__name__.rpartition(".")[2]])


@require_GET
def description(request: HttpRequest) -> HttpResponse:
    return JsonResponse(_description(), NinjaJSONEncoder)


@cache
def _description() -> dict[str, Any]:
    """With what the middleware adds to every endpoint."""
    found = dict(api.get_openapi_schema(path_prefix=ROOT))
    fault = Fault.model_json_schema(ref_template="#/components/schemas/{model}")
    error = {"type": "object", "properties": {"error": fault}, "required": ["error"]}
    found["components"]["schemas"] |= {**fault.pop("$defs"), "Error": error}
    found["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    found["security"] = [{"token": []}]

    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for operations in found["paths"].values():
        for method, operation in operations.items():
            operation["responses"]["default"] = {"description": "An error", "content": content}
            if method == "get":
                operation["responses"][304] = {"description": "It still has the ETag in If-None-Match"}
    return found


urlpatterns = [
    path("openapi.json", description, name=DESCRIPTION_ROUTE),
    *(route for route in api.urls[0] if getattr(route, "name", "") != "api-root"),
]
