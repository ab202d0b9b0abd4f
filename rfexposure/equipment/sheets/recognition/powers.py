from rfexposure.equipment.sheets.recognition.columns.powers import settle_powers

__all__ = ["settle_powers"]
