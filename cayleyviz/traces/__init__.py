"""Words of gamma matrices with abstract momenta, in any dimension. They have no units."""
