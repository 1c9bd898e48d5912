# source target
from to
to weight
