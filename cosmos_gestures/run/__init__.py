"""The Python side of `cosmos-gestures run`."""

STREAM_SECONDS_VARIABLE = "COSMOS_GESTURES_STREAM_SECONDS"
CUT_NOTE = "The run stopped waiting for the stream."
