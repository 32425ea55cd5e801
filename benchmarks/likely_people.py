"""How the time to pair names grows with ten times the people."""

import random
import string
import time

from bibliography.likely_people.names import Name, similar

FEW, SCALE = 20_000, 10
# How many surnames there are for each person.
CROWDS = {"varied": 0.3, "one surname": 0.0}


def names(count: int, surnames_each: float) -> dict[int, Name]:
    """Made-up names, of which one in ten has only an initial."""
    chance = random.Random(0)

    def word() -> str:
        return "".join(chance.choices(string.ascii_lowercase, k=6)).title()

    surnames = [word() for _ in range(max(1, int(count * surnames_each)))]
    written = {
        f"{chance.choice(surnames)}, {word()[: 1 if number % 10 == 0 else None]}"
        for number in range(count)
    }
    return dict(enumerate(map(Name.of, sorted(written))))


def seconds(some: dict[int, Name]) -> float:
    started = time.process_time()
    similar(some)
    return time.process_time() - started


def main() -> None:
    for name, surnames_each in CROWDS.items():
        few, many = (seconds(names(count, surnames_each)) for count in (FEW, FEW * SCALE))
        print(f"{name}: {many:.1f} s, {many / few:.1f} times as long")


if __name__ == "__main__":
    main()
