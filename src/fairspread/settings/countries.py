"""Settings of cross-border diversification."""

from pydantic import Field

from fairspread.settings.base import Fraction, SettingsGroup


class CountrySettings(SettingsGroup):
    """Cross-border diversification"""

    vasicek_lgd: Fraction = Field(
        default=0.45, gt=0, le=1, description="LGD that turns a loss rate into a default rate."
    )
