//! Reads `8.0` as `8`, which is how Python, Godot and spreadsheets often write a whole number.
//!
//! Serde has no setting for that, and its helper crates need an attribute on each field. So this wraps every
//! part of a deserializer, and changes one method: `visit_f64`.

use std::fmt;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// From here on, a float cannot hold every whole number, so it may not be the one that was written.
const LEAST_INEXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub(super) struct WholeNumbers<T>(pub T);

/// Methods that pass their arguments on, with the visitor wrapped.
macro_rules! pass_on {
    ($($method:ident($($name:ident: $kind:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $kind,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.0.$method($($name,)* WholeNumbers(visitor))
        }
    )*};
}

/// Methods of a visitor that pass a plain value on.
macro_rules! visit {
    ($($method:ident($kind:ty))*) => {$(
        fn $method<E: Error>(self, value: $kind) -> Result<V::Value, E> {
            self.0.$method(value)
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for WholeNumbers<D> {
    type Error = D::Error;

    pass_on! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_f32() deserialize_f64() deserialize_bool() deserialize_unit()
        deserialize_char() deserialize_str() deserialize_string()
        deserialize_bytes() deserialize_byte_buf()
        deserialize_option() deserialize_seq() deserialize_map()
        deserialize_tuple(length: usize)
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for WholeNumbers<V> {
    type Value = V::Value;

    fn visit_f64<E: Error>(self, number: f64) -> Result<V::Value, E> {
        // Minus zero stays a float, so that a file is written again as it was read.
        let is_minus_zero = number == 0.0 && number.is_sign_negative();
        if number.fract() != 0.0 || number.abs() >= LEAST_INEXACT || is_minus_zero {
            self.0.visit_f64(number)
        } else if number < 0.0 {
            self.0.visit_i64(number as i64)
        } else {
            self.0.visit_u64(number as u64)
        }
    }

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(formatter)
    }

    visit! {
        visit_bool(bool) visit_u64(u64) visit_i64(i64)
        visit_str(&str) visit_borrowed_str(&'de str) visit_bytes(&[u8])
    }

    fn visit_unit<E: Error>(self) -> Result<V::Value, E> {
        self.0.visit_unit()
    }

    fn visit_none<E: Error>(self) -> Result<V::Value, E> {
        self.0.visit_none()
    }

    fn visit_some<D: Deserializer<'de>>(self, input: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(WholeNumbers(input))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, input: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(WholeNumbers(input))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        self.0.visit_seq(WholeNumbers(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(WholeNumbers(object))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, choice: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(WholeNumbers(choice))
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for WholeNumbers<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(WholeNumbers(input))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for WholeNumbers<A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(WholeNumbers(seed))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for WholeNumbers<A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(WholeNumbers(seed))
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for WholeNumbers<A> {
    type Error = A::Error;
    type Variant = WholeNumbers<A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, contents) = self.0.variant_seed(seed)?;
        Ok((name, WholeNumbers(contents)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for WholeNumbers<A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(WholeNumbers(seed))
    }

    pass_on! {
        tuple_variant(length: usize)
        struct_variant(fields: &'static [&'static str])
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use crate::json::from_text;

    #[derive(Debug, PartialEq, Deserialize)]
    enum Shape {
        Dot(u8),
        Line(i32, i32),
        Disc { radius: Option<u32> },
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Drawing {
        shapes: Vec<Shape>,
        #[serde(flatten)]
        rest: std::collections::BTreeMap<String, u64>,
    }

    #[test]
    fn a_whole_number_may_have_a_point_at_any_depth() {
        let text = r#"{"shapes":[{"Dot":1#},{"Line":[-2#,0#]},{"Disc":{"radius":3#}}],"8.0":4#}"#;
        let plain: Drawing = serde_json::from_str(&text.replace('#', "")).unwrap();
        assert_eq!(from_text(&text.replace('#', ".00")), Ok(plain));
    }

    #[test]
    fn no_number_is_rounded_and_a_later_fault_keeps_its_line() {
        let fault = |text: &str| from_text::<Vec<u64>>(text).unwrap_err().to_string();
        assert!(fault("[8.0,\n8.5]").ends_with("a whole number of 0 or more at line 2 column 3"));
        assert!(fault("[9007199254740993.0]").contains("expected a whole number"));
        assert!(fault("[8.0] 1").contains("trailing characters"));
        assert!(from_text::<f32>("-0.0").unwrap().is_sign_negative());
    }
}
