"""The sweep line: the edges that it cuts, from bottom to top."""

from collections.abc import Callable

_BLOCK = 256


class Status:
    """Each edge sits in a slot. Slots are linked to their neighbours, so a crossing only swaps
    what two slots hold; they are also listed in blocks, for searching.

    Slots 0 and 1 are the bottom and the top, hold no edge, and stay.
    """

    def __init__(self, edge_count: int) -> None:
        self.held = [-1, -1]
        self.up = [1, -1]
        self.down = [-1, 0]
        self.slot_of = [-1] * edge_count
        self._parents = [0, 0]  # the slot that each was put above
        self._blocks = [[0]]
        # The first slot made after the last search, and whether searches have been ending there.
        self._last, self._is_first, self._is_streak = 0, False, False
        self._block_of = [self._blocks[0]] * 2

    def insert_above(self, slot: int, edge: int) -> int:
        new, above, block = len(self.held), self.up[slot], self._block_of[slot]
        self.held.append(edge)
        self._parents.append(slot)
        if self._is_first:
            self._last, self._is_first = new, False
        self.up.append(above)
        self.down.append(slot)
        self._block_of.append(block)
        self.up[slot] = self.down[above] = self.slot_of[edge] = new
        block.insert(block.index(slot) + 1, new)
        if len(block) > _BLOCK:
            self._split(block)
        return new

    def remove(self, slot: int) -> None:
        below, above, block = self.down[slot], self.up[slot], self._block_of[slot]
        self.up[below], self.down[above] = above, below
        if slot == self._last:
            self._last, self._is_streak = 0, False
        if len(block) == 1:
            del self._blocks[self._blocks.index(block)]
        else:
            block.remove(slot)

    def last_under(self, is_under: Callable[[int, int], bool], vertex: int) -> int:
        """The highest slot whose edge is under the vertex."""
        # Nested and stacked shapes start one inside or above the other, so while that goes on, the
        # last place is tried first.
        last, held, up, self._is_first = self._last, self.held, self.up, True
        if self._is_streak:
            slot = last
            if is_under(held[slot], vertex):
                for _ in range(2):
                    if not is_under(held[up[slot]], vertex):
                        return slot
                    slot = up[slot]
        slot = self._search(is_under, vertex)
        self._is_streak = last > 1 and slot in (last, up[last])
        return slot

    def _search(self, is_under: Callable[[int, int], bool], vertex: int) -> int:
        held, blocks = self.held, self._blocks
        low, high = 1, len(blocks)
        while low < high:
            middle = (low + high) >> 1
            if is_under(held[blocks[middle][0]], vertex):
                low = middle + 1
            else:
                high = middle
        block = blocks[low - 1]
        low, high = 1, len(block)
        while low < high:
            middle = (low + high) >> 1
            if is_under(held[block[middle]], vertex):
                low = middle + 1
            else:
                high = middle
        return block[low - 1]

    def levels(self) -> list[int]:
        """By edge, a number that orders any two edges that were on the line at the same time."""
        after = [1, -1]
        for slot, parent in enumerate(self._parents[2:], 2):
            after.append(after[parent])
            after[parent] = slot
        level, slot = [0] * len(after), 0
        for number in range(len(after)):
            level[slot], slot = number, after[slot]
        return [level[slot] for slot in self.slot_of]

    def _split(self, block: list[int]) -> None:
        upper = block[_BLOCK // 2 :]
        del block[_BLOCK // 2 :]
        self._blocks.insert(self._blocks.index(block) + 1, upper)
        for slot in upper:
            self._block_of[slot] = upper
