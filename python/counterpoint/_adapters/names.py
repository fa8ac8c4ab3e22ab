"""Names for the items of an array of variables or constraints."""


def indexed(name: str, places: list[list[str]], first_is_fastest: bool = False) -> list[str]:
    """Such as `flow[north,2030]`, from the texts of each dimension. A scalar keeps the plain name."""
    if not places:
        return [name]
    names = [f"{name}["]
    for at, texts in enumerate(places):
        ending = "]" if at == len(places) - 1 else ","
        tails = [text + ending for text in texts]
        if first_is_fastest:
            names = [head + tail for tail in tails for head in names]
        else:
            names = [head + tail for head in names for tail in tails]
    return names
