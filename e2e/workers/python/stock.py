"""Three releases of one service, for the walk-through's test. STOCK_RELEASE picks one."""

import os

from toolbus import Service

service = Service("stock")
release = os.environ["STOCK_RELEASE"]

if release == "first":

    @service.tool(effect="read_only")
    def count_stock(product: str) -> dict[str, object]:
        """How many of a product are in stock."""
        return {"product": product, "count": 12, "release": release}

elif release == "compatible":

    @service.tool(effect="read_only")
    def count_stock(product: str, site: str = "all") -> dict[str, object]:
        """How many of a product are in stock."""
        return {"product": product, "site": site, "count": 12, "release": release}

else:

    @service.tool(effect="read_only")
    def count_stock(product: str, site: str) -> dict[str, object]:
        """How many of a product are in stock."""
        return {"product": product, "site": site, "count": 12, "release": release}


service.run()
