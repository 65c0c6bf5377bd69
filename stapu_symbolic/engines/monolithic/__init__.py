"""The textbook symbolic method: value iteration on one transition diagram."""
