"""Flights that obey Newton's laws, from a few key poses and rough times (Wei, Xia and Wang, 2008)."""
