"""The official mcp package against a stack. OfficialClientsIT provides the service."""

import asyncio
import os

import httpx2
import pytest
from mcp import Client, MCPError
from mcp.client.streamable_http import streamable_http_client

URL = os.environ["TOOLBUS_URL"]
SERVICE = os.environ["SERVICE"]
HEADERS = {"Authorization": "Bearer " + os.environ["TOOLBUS_TOKEN"]}


@pytest.mark.parametrize(("mode", "revision"), [("auto", "2026-07-28"), ("legacy", "2025-11-25")])
def test_tools_are_listed_called_and_approved(mode: str, revision: str) -> None:
    asyncio.run(use_tools(mode, revision))


async def use_tools(mode: str, revision: str) -> None:
    async with (
        httpx2.AsyncClient(headers=HEADERS, timeout=60) as http,
        Client(streamable_http_client(URL + "/mcp", http_client=http), mode=mode) as client,
    ):
        assert client.protocol_version == revision

        page = await client.list_tools()
        tools = {tool.name: tool for tool in page.tools}
        while page.next_cursor:
            page = await client.list_tools(cursor=page.next_cursor)
            tools |= {tool.name: tool for tool in page.tools}
        assert tools[SERVICE + "__menu"].annotations.read_only_hint

        menu = await client.call_tool(SERVICE + "__menu", {})
        assert (menu.is_error, menu.structured_content) == (False, {"pizza": "Margherita"})

        held = (await client.call_tool(SERVICE + "__refund", {})).structured_content
        approval = f"{URL}/v1/runs/{held['run_id']}/approvals/{held['tool_call_id']}"
        (await http.post(approval, json={"decision": "deny", "reason": "Too late."})).raise_for_status()
        denied = await client.call_tool("await_approval", {"run_id": held["run_id"]})
        assert denied.is_error
        assert "Too late." in denied.content[0].text

        with pytest.raises(MCPError, match="There is no tool"):
            await client.call_tool("nothing", {})
