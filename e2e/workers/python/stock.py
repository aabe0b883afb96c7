"""Three releases of one service, for the walk-through's test. STOCK_RELEASE picks one."""

import os

from toolbus import Service

service = Service("stock")
release = os.environ["STOCK_RELEASE"]


def first(product: str) -> dict[str, object]:
    """How many of a product are in stock."""
    return {"product": product, "count": 12, "release": release}


def compatible(product: str, site: str = "all") -> dict[str, object]:
    """How many of a product are in stock."""
    return first(product) | {"site": site}


def breaking(product: str, site: str) -> dict[str, object]:
    """How many of a product are in stock."""
    return compatible(product, site)


count_stock = service.tool(name="count_stock", effect="read_only")
if release == "first":
    count_stock(first)
elif release == "compatible":
    count_stock(compatible)
else:
    count_stock(breaking)

service.run()
