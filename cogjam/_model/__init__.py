"""The model layer: units, fading states, rates and the score of a policy."""
