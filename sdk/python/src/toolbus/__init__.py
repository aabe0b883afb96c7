"""Write a function, get a registered, durable tool."""

from toolbus._api import CallContext, Effect, ToolError
from toolbus._service import Service

__all__ = ["CallContext", "Effect", "Service", "ToolError"]
