use gramlens_analysis::Budget;
use gramlens_ide::Document;

use crate::{Export, ExportError, Request};

pub(crate) fn export(_document: &Document, _request: &Request, _budget: &Budget) -> Result<Export, ExportError> {
    Err(ExportError::Refused("not built yet".into()))
}
