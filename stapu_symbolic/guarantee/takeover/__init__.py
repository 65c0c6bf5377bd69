"""The takeover rule of a dispatcher, and the proof of what it is worth whatever the timing."""
