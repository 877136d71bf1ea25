"""The results that users hold. They sit above the renderers, so that they can save and show themselves."""
