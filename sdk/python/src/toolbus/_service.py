import logging
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar, overload

from toolbus._api import Effect
from toolbus._settings import Settings, SettingsError
from toolbus._tool import Tool
from toolbus._worker import serve

Function = TypeVar("Function", bound=Callable[..., Any])


class Service:
    """A named set of tools, served by this process.

    Args:
        name: Tools are addressed as `name/tool`. `TOOLBUS_SERVICE` overrides it.
        kafka: librdkafka settings that no variable can hold, such as `oauth_cb`. They beat the `KAFKA_*` variables.
    """

    def __init__(self, name: str, *, kafka: Mapping[str, Any] | None = None) -> None:
        self._name = name
        self._kafka = kafka or {}
        self._tools: dict[str, Tool] = {}

    @overload
    def tool(self, function: Function, /) -> Function: ...

    @overload
    def tool(
        self,
        /,
        *,
        effect: Effect = ...,
        name: str | None = ...,
        description: str | None = ...,
        timeout_ms: int = ...,
        approval: bool = ...,
        owner_only: bool = ...,
    ) -> Callable[[Function], Function]: ...

    def tool(
        self,
        function: Function | None = None,
        /,
        *,
        effect: Effect = "unsafe",
        name: str | None = None,
        description: str | None = None,
        timeout_ms: int = 30_000,
        approval: bool = False,
        owner_only: bool = False,
    ) -> Function | Callable[[Function], Function]:
        """Offers a plain or async function as a tool, described by its type hints and docstring.

        Calls run concurrently: a plain function on threads, an async one on an event loop that all share.
        The function itself is unchanged, so tests can call it.
        """

        def add(target: Function) -> Function:
            tool = Tool(
                target,
                effect=effect,
                name=name,
                description=description,
                timeout_ms=timeout_ms,
                approval=approval,
                owner_only=owner_only,
            )
            if self._tools.setdefault(tool.name, tool) is not tool:
                raise ValueError(f"Two tools are named '{tool.name}'. Rename one.")
            return target

        return add if function is None else add(function)

    def run(self) -> None:
        """Registers, serves calls until SIGTERM or Ctrl-C, and returns once the running ones have finished."""
        if not self._tools:
            raise SystemExit(f"The service '{self._name}' has no tools. Decorate a function with @service.tool.")
        logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)-7s [%(name)s] %(message)s")
        try:
            serve(Settings.read(self._name, self._kafka, os.environ, Path.cwd()), self._tools)
        except SettingsError as error:
            raise SystemExit(str(error)) from None
