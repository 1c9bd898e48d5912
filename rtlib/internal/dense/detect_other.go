package dense

func vectorUnits() []*unit { return nil }
