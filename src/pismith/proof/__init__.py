"""Telescoping, integrals and closed forms: all that goes into a certificate (see docs/method.md)."""
