"""The two ways the product says no. Each message is a sentence fit to show a user."""


class BadInput(Exception):
    """A file or a line that cannot be read."""

    def __init__(self, cause: str, file: str = "", line: int = 0) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, f"line {self.line}" if self.line else "") if part)
        return f"{where}: {self.cause}" if where else self.cause


class Refused(Exception):
    """A command that reads well but that the rules forbid. It changed nothing."""
