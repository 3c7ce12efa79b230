"""Models as pictures: the event graph, and the map of the blocks."""
