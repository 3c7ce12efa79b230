"""Writing LLVM's assembly language."""

from itertools import count

from nextevent.portable import float_bits

PRELUDE = '!0 = !{!"branch_weights", i32 1, i32 100000}\n!1 = !{}'


def double(number: float) -> str:
    return f"0x{float_bits(number):016X}"


class Function:
    """The text of one function. Variables are stack slots, which LLVM turns into registers."""

    def __init__(self, header: str) -> None:
        self.header = header
        self.slots: list[str] = []
        self.lines: list[str] = []
        self.numbers = count()
        self.open = True  # Whether the current block still lacks its last instruction.

    def do(self, instruction: str) -> None:
        if not self.open:
            self.start(self.label())
        self.lines.append(instruction)

    def compute(self, instruction: str) -> str:
        name = f"%v{next(self.numbers)}"
        self.do(f"{name} = {instruction}")
        return name

    def slot(self, kind: str) -> str:
        name = f"%s{next(self.numbers)}"
        self.slots.append(f"{name} = alloca {kind}")
        return name

    def offset(self, pointer: str, words: int | str) -> str:
        return self.compute(f"getelementptr inbounds i64, ptr {pointer}, i64 {words}") if words else pointer

    def label(self) -> str:
        return f"b{next(self.numbers)}"

    def start(self, label: str) -> None:
        self.jump(label)
        self.lines.append(f"{label}:")
        self.open = True

    def end(self, instruction: str) -> None:
        self.do(instruction)
        self.open = False

    def jump(self, label: str) -> None:
        if self.open:
            self.end(f"br label %{label}")

    def branch(self, test: str, then: str, otherwise: str, *, rarely: bool = False) -> None:
        self.end(f"br i1 {test}, label %{then}, label %{otherwise}{', !prof !0' if rarely else ''}")

    def text(self) -> str:
        return "\n".join([f"define {self.header} {{", *self.slots, *self.lines, "}"])
