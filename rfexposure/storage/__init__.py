"""Where documents, images and keys are kept."""
