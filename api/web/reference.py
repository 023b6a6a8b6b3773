"""The page that describes the API."""

import json

from fastapi import APIRouter, Response

from api.web.page import RequestedPage

router = APIRouter()


@router.get("/docs")
def api_page(page: RequestedPage) -> Response:
    page.show(
        document=page.request.app.openapi(),
        pretty=lambda value: json.dumps(value, indent=2, ensure_ascii=False),
    )
    return page.render("api")
