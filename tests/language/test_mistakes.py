import pytest

from corpus import FILES, cases, said

CASES = [pytest.param(model, message, id=name) for file in FILES for name, model, message in cases(file)]
RUNNING = [pytest.param(model, says, id=name) for f in FILES if f.stem == "running" for name, model, says in cases(f)]


@pytest.mark.parametrize(("model", "message"), CASES)
def test_a_mistaken_model_gets_its_message(model, message):
    assert message.startswith("model.yaml:")
    assert said(model) == message


@pytest.mark.parametrize(("model", "message"), RUNNING)
def test_the_native_runtime_stops_with_the_same_message(model, message):
    assert said(model, "native") == message
