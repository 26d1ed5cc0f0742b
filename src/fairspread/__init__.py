"""Judge whether a bank's loans pay for their risk.

The public interface is the command, the settings, the input tables and the marts. Every Python
module in this package is internal.
"""

__version__ = "0.1.0"
