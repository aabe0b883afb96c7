"""The official openai package against a stack. OfficialClientsIT provides the agent and plays its model."""

import json
import os
from typing import Any

import openai
import pydantic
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
FLAT_WEATHER = {"type": "function", **WEATHER["function"]}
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


class Choice(pydantic.BaseModel):
    pizza: str


def test_both_protocols_parse_a_typed_answer() -> None:
    chat = client.chat.completions.parse(model=AGENT, messages=asking("As JSON."), response_format=Choice)
    with client.responses.stream(model=AGENT, input="As JSON.", text_format=Choice) as stream:
        response = stream.get_final_response()

    assert chat.choices[0].message.parsed == response.output_parsed == Choice(pizza="Margherita")


def test_a_typed_answer_that_is_cut_off_is_raised() -> None:
    with pytest.raises(openai.LengthFinishReasonError):
        client.chat.completions.parse(model=AGENT, messages=asking("At length."), response_format=Choice)


def test_a_response_and_its_events_have_the_clients_types() -> None:
    whole = client.responses.create(model=AGENT, input="Menu?")
    events = list(client.responses.create(model=AGENT, input="Menu?", stream=True))
    events += client.responses.create(model=AGENT, input="Weather?", tools=[FLAT_WEATHER], stream=True)

    assert (whole.output_text, whole.status, whole.usage.total_tokens) == (MENU, "completed", 30)
    assert "".join(event.delta for event in events if event.type == "response.output_text.delta") == MENU
    for reply in [whole, *events]:
        type(reply).model_validate(reply.to_dict())


@pytest.mark.parametrize("by_reference", [False, True])
def test_earlier_output_goes_back_as_input(by_reference: bool) -> None:
    def again(output: list[Any]) -> list[Any]:
        return [{"type": "item_reference", "id": item.id} for item in output] if by_reference else output

    calls = client.responses.create(model=AGENT, input="Weather?", tools=[FLAT_WEATHER]).output
    results = [
        {"type": "function_call_output", "call_id": call.call_id, "output": json.loads(call.arguments)["city"]}
        for call in calls
    ]
    found = client.responses.create(
        model=AGENT, input=asking("Weather?") + again(calls) + results, tools=[FLAT_WEATHER]
    )
    repeated = client.responses.create(model=AGENT, input=asking("Weather?") + again(found.output) + asking("Again?"))

    assert repeated.output_text == "I said: I found Kraków and Oslo"


def test_a_failed_response_is_raised_from_its_stream() -> None:
    with pytest.raises(openai.APIError, match="No such luck"):
        list(client.responses.create(model=AGENT, input="Fail.", stream=True))
