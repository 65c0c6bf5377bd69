"""What the engines that compute value functions share: reuse, round trips and extraction."""
