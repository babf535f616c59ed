# Hands the product out.
