"""Many tutorials begin by finding a Spark on the machine. Here there is nothing to find."""


def init(*_arguments: object, **_options: object) -> None:
    pass


def find() -> str:
    return "shufflebook"
