"""The official openai package against a stack. OfficialClientsIT provides the agent and plays its model."""

import json
import os
from typing import Any

import openai
import pytest

AGENT = os.environ["AGENT"]
MENU = 'I found {"pizza":"Margherita"}'
WEATHER = {
    "type": "function",
    "function": {
        "name": "get_weather",
        "parameters": {"type": "object", "properties": {"city": {"type": "string"}}, "required": ["city"]},
    },
}
client = openai.OpenAI(base_url=os.environ["TOOLBUS_URL"] + "/openai/v1", api_key=os.environ["TOOLBUS_TOKEN"])


def asking(question: str) -> list[Any]:
    return [{"role": "user", "content": question}]


def test_agents_are_models() -> None:
    assert AGENT in [model.id for model in client.models.list()]
    assert client.models.retrieve(AGENT).id == AGENT
    with pytest.raises(openai.NotFoundError, match="no agent") as raised:
        client.models.retrieve("gpt-4o")
    assert raised.value.code == "model_not_found"


def test_the_agents_tools_run_on_the_platform() -> None:
    reply = client.chat.completions.create(model=AGENT, messages=asking("Menu?"), temperature=0.3, seed=1)

    assert (reply.choices[0].message.content, reply.choices[0].finish_reason) == (MENU, "stop")
    assert (reply.usage.prompt_tokens, reply.usage.completion_tokens, reply.usage.total_tokens) == (20, 10, 30)


def test_a_stream_ends_with_its_usage() -> None:
    *chunks, last = client.chat.completions.create(
        model=AGENT, messages=asking("Menu?"), stream=True, stream_options={"include_usage": True}
    )

    assert "".join(chunk.choices[0].delta.content or "" for chunk in chunks) == MENU
    assert (last.choices, last.usage.total_tokens) == ([], 30)


@pytest.mark.parametrize("streamed", [False, True])
def test_a_classic_function_calling_script(streamed: bool) -> None:
    def complete() -> Any:
        if not streamed:
            return client.chat.completions.create(model=AGENT, messages=messages, tools=[WEATHER]).choices[0]
        with client.chat.completions.stream(model=AGENT, messages=messages, tools=[WEATHER]) as stream:
            return stream.get_final_completion().choices[0]

    messages = asking("Weather?")
    first = complete()
    assert first.finish_reason == "tool_calls"
    assert not first.message.content

    messages.append(first.message)
    for call in first.message.tool_calls:
        city = json.loads(call.function.arguments)["city"]
        messages.append({"role": "tool", "tool_call_id": call.id, "name": call.function.name, "content": city})
    assert complete().message.content == "I found Kraków and Oslo"


def test_a_failed_run_is_raised_and_not_repeated() -> None:
    with pytest.raises(openai.InternalServerError, match="No such luck") as raised:
        client.chat.completions.create(model=AGENT, messages=asking("Fail."))
    assert raised.value.request.headers["x-stainless-retry-count"] == "0"

    with pytest.raises(openai.APIError, match="No such luck"):
        list(client.chat.completions.create(model=AGENT, messages=asking("Fail."), stream=True))
