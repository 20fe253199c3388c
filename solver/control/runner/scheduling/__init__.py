"""Which phases a plan has, how long they last and what each is to achieve."""
