"""The sequencer, its journal and the links that windows talk to. Internal."""
