"""Seeded synthetic inputs. No row describes a real bank, firm or country."""
