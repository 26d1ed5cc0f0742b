"""The steps of SME rating and capital. scipy is imported only where there are applications."""
