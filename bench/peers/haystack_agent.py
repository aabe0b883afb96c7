"""Haystack's Agent on one event loop. Nothing is stored."""

# The packages are installed only for a measurement.
# mypy: disable-error-code="import-not-found"

import json
import os

from aiohttp import web
from haystack.components.agents import Agent
from haystack.components.generators.chat import OpenAIChatGenerator
from haystack.dataclasses import ChatMessage
from haystack.tools import create_tool_from_function
from haystack.utils import Secret


# A coroutine, because a plain function would be sent to a thread.
async def calculator(expression: str) -> str:
    """Adds whole numbers."""
    return json.dumps({"result": sum(int(term) for term in expression.split("+"))})


model = OpenAIChatGenerator(model="bench", api_base_url=os.environ["MODEL_URL"], api_key=Secret.from_token("unused"))
agent = Agent(chat_generator=model, tools=[create_tool_from_function(calculator)])


async def answer(request: web.Request) -> web.Response:
    question = await request.json()
    result = await agent.run_async([ChatMessage.from_user(question["input"])])
    return web.json_response({"output": result["last_message"].text})


application = web.Application()
application.router.add_post("/", answer)
web.run_app(application, host="127.0.0.1", port=int(os.environ["PORT"]), access_log=None)
