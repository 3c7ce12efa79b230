"""The local web page in which a model is built."""
