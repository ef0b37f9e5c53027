"""Changes to peaks and parameters, tried on every registration before they are made."""
