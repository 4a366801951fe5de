"""The mathematics: arrays in, arrays out, in metres in one planar frame."""
