"""Adding the pages to the service."""

from pathlib import Path

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from api.web import bills, log, prices, rebills


def add_to(app: FastAPI) -> None:
    for module in (prices, bills, rebills, log):
        app.include_router(module.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
