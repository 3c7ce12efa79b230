"""From the text of a model file to a typed `Model`, or to the problems that prevent one."""
