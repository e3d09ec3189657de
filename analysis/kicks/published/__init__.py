"""The steps that the two methods of Schuldhaus' thesis (2019, chapter 4) are made of."""
